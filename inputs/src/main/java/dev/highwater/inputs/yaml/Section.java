package dev.highwater.inputs.yaml;

import dev.highwater.inputs.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The keys under one YAML value, all of them known. A key with no value counts as left out. */
public final class Section {
    private final Value owner;
    private final Map<String, Value> keys;

    Section(Value owner, List<String> known) {
        this.owner = owner;
        this.keys = owner.keys();
        keys.forEach((key, value) -> {
            if (!known.contains(key)) {
                String fix =
                        key.matches("\\d+") ? "write decimals with a point, not a comma" : Words.suggestion(key, known);
                throw value.error("unknown key %s in %s; %s".formatted(Words.quote(key), owner.name(), fix));
            }
        });
    }

    public Optional<Value> find(String key) {
        return Optional.ofNullable(keys.get(key)).filter(value -> !value.isEmpty());
    }

    public boolean has(String key) {
        return find(key).isPresent();
    }

    /** A key that must be there; {@code example} is a value to show if it is not. */
    public Value require(String key, String example) {
        return find(key)
                .orElseThrow(() -> keys.getOrDefault(key, owner)
                        .error("%s needs a value for %s, such as '%s: %s'".formatted(owner.name(), key, key, example)));
    }

    public List<Value> items(String key) {
        return find(key).map(Value::items).orElse(List.of());
    }

    public void number(String key, Consumer<Double> setter) {
        find(key).map(Value::number).ifPresent(setter);
    }

    public void whole(String key, Consumer<Integer> setter) {
        find(key).map(Value::whole).ifPresent(setter);
    }

    public void whole(String key, int least, int most, Consumer<Integer> setter) {
        find(key).map(value -> value.whole(least, most)).ifPresent(setter);
    }

    public void flag(String key, Consumer<Boolean> setter) {
        find(key).map(Value::flag).ifPresent(setter);
    }

    public void text(String key, Consumer<String> setter) {
        find(key).map(Value::text).ifPresent(setter);
    }
}
