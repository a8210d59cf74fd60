package dev.highwater.connectors.ocpp.session;

import org.apache.avro.specific.SpecificRecord;

/** Collects what one charger's messages leave behind, for Kafka. */
public interface Journal {
    void add(SpecificRecord record);

    /** The charger's stored state has changed in a way that the next gateway must know. */
    void stateChanged();

    /** Runs {@code then} once everything so far is safely in Kafka; never, if the link closes first. */
    void flush(Runnable then);
}
