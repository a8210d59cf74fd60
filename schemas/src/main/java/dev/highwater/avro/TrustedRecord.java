package dev.highwater.avro;

import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;

/**
 * The base of every generated record. Avro refuses to make instances of classes that nobody has vouched for, even for
 * a builder's defaults, so the first use of any record vouches for Highwater's.
 */
public abstract class TrustedRecord extends SpecificRecordBase {
    private static final long serialVersionUID = 1L;

    static {
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(), type -> type.getName().startsWith("dev.highwater.")));
    }

    /** Vouches now, for Highwater's records that do not extend this class. */
    public static void vouch() {
        // Calling this has run the initializer above.
    }

    /** For the generated constructors that leave fields out. A copy, because Avro shares its defaults. */
    static Object defaultOf(SpecificData model, Schema.Field field) {
        return model.deepCopy(field.schema(), model.getDefaultValue(field));
    }
}
