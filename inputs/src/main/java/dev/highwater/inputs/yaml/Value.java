package dev.highwater.inputs.yaml;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.text.Words;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** One YAML value, read as the type that its key calls for. Every refusal names the line and the fix. */
public record Value(Path file, int line, String name, Content content) {
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d+(_\\d{3})*(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d{1,2})?");
    private static final int LONGEST_TEXT = 1000;

    /** What a value holds. */
    public sealed interface Content {}

    record Text(String text) implements Content {}

    record Items(List<Value> items) implements Content {}

    record Keys(Map<String, Value> keys) implements Content {}

    public InputException error(String problem) {
        return new InputException(file, line, problem);
    }

    /** Refuses this value, saying what would be right. */
    public InputException expected(String right) {
        String found = content instanceof Text text
                ? Words.quote(text.text())
                : content instanceof Items ? "a list" : "a set of keys";
        return error("%s is %s; write %s".formatted(name, found, right));
    }

    public String warning(String problem) {
        return "line " + line + ": " + problem;
    }

    public boolean isText() {
        return content instanceof Text;
    }

    public boolean isList() {
        return content instanceof Items;
    }

    public boolean matches(String regex) {
        return content instanceof Text text && text.text().matches(regex);
    }

    boolean isEmpty() {
        return content instanceof Text text && text.text().isEmpty();
    }

    public String text() {
        if (content instanceof Text text
                && !isEmpty()
                && text.text().length() <= LONGEST_TEXT
                && text.text().chars().noneMatch(Character::isISOControl)) {
            return text.text();
        }
        throw expected("one value, on one line of at most %d characters".formatted(LONGEST_TEXT));
    }

    public double number() {
        if (isText() && NUMBER.matcher(text()).matches()) {
            return Double.parseDouble(text().replace("_", ""));
        }
        throw expected("a number such as 32 or 0.25, with no unit and no comma");
    }

    public int whole() {
        double number = number();
        if (number != (int) number) {
            throw expected("a whole number below two billion");
        }
        return (int) number;
    }

    public int whole(int least, int most) {
        double number = number();
        if (number != (int) number || number < least || number > most) {
            throw expected("a whole number from %d to %d".formatted(least, most));
        }
        return (int) number;
    }

    public boolean flag() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw expected("true or false");
        };
    }

    public LocalDate date() {
        try {
            return LocalDate.parse(text());
        } catch (DateTimeParseException e) {
            throw expected("a date such as 2026-12-25");
        }
    }

    /** The choice that this value spells, in any letter case. */
    public String oneOf(List<String> choices) {
        return choices.stream()
                .filter(choice -> Words.letters(choice).equals(Words.letters(text())))
                .findFirst()
                .orElseThrow(() ->
                        error("%s is %s; %s".formatted(name, Words.quote(text()), Words.suggestion(text(), choices))));
    }

    /** A list's items; a value that stands alone is a list of one. */
    public List<Value> items() {
        return content instanceof Items list ? list.items() : List.of(this);
    }

    /** This value's keys, which must be among those given. */
    public Section section(String... known) {
        return new Section(this, List.of(known));
    }

    /** Runs the model's own checks. Their messages start with a field's name, which finds the line. */
    public <T> T checked(Supplier<T> check) {
        try {
            return check.get();
        } catch (InputException e) {
            throw e;
        } catch (IllegalArgumentException e) {
            String problem = String.valueOf(e.getMessage());
            Value culprit = this;
            if (content instanceof Keys keys) {
                culprit = keys.keys().getOrDefault(problem.replaceFirst("(?s) .*", ""), this);
            }
            throw culprit.error(problem);
        }
    }

    Map<String, Value> keys() {
        if (content instanceof Keys keys) {
            return keys.keys();
        }
        throw expected("keys under it, each as 'key: value' with a space after the colon");
    }
}
