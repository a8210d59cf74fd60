package dev.highwater.connectors.ocpp.access;

import dev.highwater.schemas.pseudonym.DriverPseudonyms;
import org.jspecify.annotations.Nullable;

/**
 * All that is ever done with a driver's tag.
 *
 * @param allowed null: everyone may charge
 */
public record Drivers(DriverPseudonyms pseudonyms, @Nullable AllowedTags allowed) {
    public boolean allows(@Nullable String tag) {
        return allowed == null || (tag != null && allowed.contains(tag));
    }

    public @Nullable String pseudonym(@Nullable String tag) {
        return tag == null ? null : pseudonyms.of(tag);
    }
}
