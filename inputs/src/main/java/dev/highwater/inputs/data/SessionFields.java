package dev.highwater.inputs.data;

import static dev.highwater.inputs.data.Field.WHEN;

import java.util.List;

/** The columns of a sessions file, as charging networks name them. */
final class SessionFields {
    private static final String OF = "(session|transaction|charg(e|ing)(session)?|utc|local)?(date|time|datetime)?";
    private static final String NUMBER = "(id|no|nr|number|ref|reference)";
    private static final String UNIT = "(in)?([km]?wh)?";
    private static final String GIVEN = "(delivered|consumed|charged|dispensed|used|provided|transferred|added|total)";

    static final Field ID = Field.of(
            "session_id",
            "(charg(e|ing))?session" + NUMBER + "?",
            "(transaction|cdr|(plugin|charging|charge)?event)" + NUMBER + "?",
            "id|objectid|uuid");
    static final Field STATION = Field.of(
            "station_id",
            "(charg(e|ing))?station" + NUMBER + "|(charger|chargepoint|chargebox|cp)" + NUMBER,
            "((charg(e|ing))?station|charger|chargepoint|chargebox)(name|identity)?|ladestation|ladepunkt|borne|laadpaal",
            "(evse|device|space|bay|wallbox)(" + NUMBER + "|name)?|serial(number)?",
            "(garage|location|site|lot)(" + NUMBER + "|name)?");
    static final Field PORT = Field.of("port", "(port|connector|socket|outlet|plug)" + NUMBER + "?");
    static final Field ARRIVAL = Field.of(
            "arrival",
            OF + "(arrival|arrived?|(start)?plug(ged)?in|connect(ed|ion)?(start)?)" + WHEN,
            OF + "(start(ed)?|begin|beginn|from|ankunft|debut)" + WHEN,
            "created" + WHEN);
    static final Field DEPARTURE = Field.of(
            "departure",
            OF + "(departure|depart(ed)?|(end)?plug(ged)?out|unplug(ged)?|disconnect(ed|ion)?|connect(ion)?end)" + WHEN,
            OF + "(end(ed|e)?|stop(ped)?|finish(ed)?|to|until|abfahrt|fin)" + WHEN);
    static final Field DATE = Field.of("date", "(session|transaction|charg(e|ing))?date|day|datum");
    static final Field DEPARTURE_ZONE = Field.of("departure_timezone", "(end|stop|departure)(timezone|tz)");
    static final Field DURATION = Field.of(
            "duration",
            "((total|session|connection|connected|plugin|pluggedin|parking)(duration|time)|duration|dwell(time)?|dauer)"
                    + "(in)?(hhmmss|hhmm|h|hrs|hours|min|mins|minutes|s|sec|secs|seconds)?");
    static final Field ENERGY = Field.of(
            "energy_kwh",
            "(session|" + GIVEN + ")?(energy|energie)" + GIVEN + "?" + UNIT,
            "(el|session|" + GIVEN + ")?[km]?wh" + GIVEN + "?",
            "(total|energy|power)?(consumption|consum|usage|volume|verbrauch|energiemenge|lademenge|charged)" + UNIT);
    static final Field REQUESTED_DEPARTURE =
            Field.of("requested_departure", "(requested|stated|planned|expected|estimated)(departure|end)" + WHEN);
    static final Field REQUESTED_ENERGY =
            Field.of("requested_kwh", "requested(energy" + UNIT + "|k?wh)|(energy|k?wh)requested" + UNIT);
    static final Field USER = Field.of(
            "user_id",
            "(user|driver)" + NUMBER + "?",
            "idtag|idtoken|(rfid|tag|card|token|auth)(tag|card|uid)?" + NUMBER + "?",
            "(customer|vehicle|member)" + NUMBER + "?|(user|driver)name");

    static final List<Field> ALL = List.of(
            ID,
            STATION,
            PORT,
            ARRIVAL,
            DEPARTURE,
            DATE,
            DURATION,
            Field.ZONE,
            DEPARTURE_ZONE,
            ENERGY,
            Field.UNIT,
            REQUESTED_DEPARTURE,
            REQUESTED_ENERGY,
            USER);

    private SessionFields() {}
}
