package dev.highwater.connectors.ocpp.profile;

import dev.highwater.avro.OcppCharger;
import dev.highwater.avro.OcppProfileForm;
import dev.highwater.avro.OcppRefusal;
import dev.highwater.connectors.ocpp.quirk.Quirks;
import dev.highwater.connectors.ocpp.session.Port;
import dev.highwater.connectors.ocpp.session.Station;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a charger's answers have shown that it accepts, kept in its stored state. A refusal is tested again once it has
 * stood for as long again as it had, so one that was passing costs minutes and one that lasts costs a call a day.
 */
final class Lessons {
    private static final Duration SOONEST_RETEST = Duration.ofMinutes(10);
    private static final Duration LATEST_RETEST = Duration.ofDays(1);
    private static final Logger LOG = LoggerFactory.getLogger(Lessons.class);

    private final Station station;
    private final OcppCharger stored;

    Lessons(Station station) {
        this.station = station;
        this.stored = station.stored();
    }

    boolean hasAccepted(Purpose purpose) {
        return learned(purpose) != null;
    }

    /** It has accepted this form before, so another acceptance needs no proof. */
    boolean knows(Purpose purpose, Form form) {
        OcppProfileForm known = learned(purpose);
        return known != null && Form.of(known).equals(form);
    }

    /** The likeliest first. With {@code likeDefault}, a default that works leaves only the kind in question. */
    Deque<Form> formsToTry(Purpose purpose, boolean likeDefault) {
        OcppProfileForm known = nearest(purpose);
        Form preferred = Form.preferred(station);
        Set<Form> forms = new LinkedHashSet<>();
        if (known == null || dueForRetest(known.getRefusal())) {
            forms.add(preferred);
        }
        if (known != null) {
            forms.add(Form.of(known));
        }
        OcppProfileForm ofDefault = stored.getDefaultForm();
        if (likeDefault && ofDefault != null) {
            forms.add(Form.of(ofDefault));
            forms.add(Form.of(ofDefault).otherKind());
        } else {
            Form.ALL.stream()
                    .sorted(Comparator.comparingInt(preferred::differencesFrom))
                    .forEach(forms::add);
        }
        Quirks quirks = station.quirks();
        forms.removeIf(form -> !form.allowedBy(quirks));
        return new ArrayDeque<>(forms.isEmpty() ? List.of(preferred) : forms);
    }

    /** {@code afterRefusal}: another form has just been refused. */
    void accepted(Purpose purpose, Form form, boolean afterRefusal) {
        OcppProfileForm known = nearest(purpose);
        OcppRefusal refusal = known != null && Form.of(known).equals(form) ? known.getRefusal() : null;
        if (form.equals(Form.preferred(station))) {
            refusal = null;
        } else if (afterRefusal || refusal == null) {
            refusal = confirmed(refusal);
        }
        OcppProfileForm lesson = new OcppProfileForm(form.watts(), form.numberPhases(), form.relative(), refusal);
        if (!lesson.equals(learned(purpose))) {
            if (refusal != null && !knows(purpose, form)) {
                LOG.info("{} takes a {} only as {}", station, purpose.wireName(), form);
            }
            if (purpose == Purpose.DEFAULT) {
                stored.setDefaultForm(lesson);
            } else {
                stored.setTransactionForm(lesson);
                stored.setTransactionRefusal(null);
            }
            station.journal().stateChanged();
        }
    }

    /** It has refused one for a transaction that surely runs. If it ever took one, that says nothing of the next. */
    void refusedTransactionProfile() {
        if (!hasAccepted(Purpose.TRANSACTION)) {
            if (stored.getTransactionRefusal() == null) {
                LOG.info("{} refuses transaction profiles, so it is steered through its default", station);
            }
            stored.setTransactionRefusal(confirmed(stored.getTransactionRefusal()));
            station.journal().stateChanged();
        }
    }

    boolean refusesTransactionProfiles() {
        return stored.getTransactionRefusal() != null;
    }

    /** A charger that is sent more than it can hold may drop another's to make room. */
    boolean worthTryingTransactionProfile() {
        Integer most = stored.getMaxProfiles();
        return (most == null || most >= 2 * station.ports().size()) && dueForRetest(stored.getTransactionRefusal());
    }

    boolean hasRoomForDefault(Port port) {
        Integer most = stored.getMaxProfiles();
        return most == null || port.id() <= most;
    }

    private @Nullable OcppProfileForm learned(Purpose purpose) {
        return purpose == Purpose.DEFAULT ? stored.getDefaultForm() : stored.getTransactionForm();
    }

    private @Nullable OcppProfileForm nearest(Purpose purpose) {
        OcppProfileForm own = learned(purpose);
        return own != null ? own : learned(purpose == Purpose.DEFAULT ? Purpose.TRANSACTION : Purpose.DEFAULT);
    }

    private OcppRefusal confirmed(@Nullable OcppRefusal refusal) {
        return new OcppRefusal(refusal == null ? station.now() : refusal.getSince(), station.now());
    }

    private boolean dueForRetest(@Nullable OcppRefusal refusal) {
        if (refusal == null) {
            return true;
        }
        Duration stood = Duration.between(refusal.getSince(), refusal.getConfirmedAt());
        Duration rested =
                Duration.between(refusal.getConfirmedAt(), station.now()).abs();
        return rested.compareTo(SOONEST_RETEST) >= 0
                && (rested.compareTo(stood) >= 0 || rested.compareTo(LATEST_RETEST) >= 0);
    }
}
