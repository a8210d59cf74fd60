package dev.highwater.cli;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lets {@code HIGHWATER_HTTP_PORT} stand for {@code --http-port}, and so on. An empty variable counts as unset. */
final class EnvironmentOptions implements IDefaultValueProvider {
    private final Map<String, String> environment;

    EnvironmentOptions(Map<String, String> environment) {
        this.environment = environment;
    }

    static String variableFor(OptionSpec option) {
        return "HIGHWATER_"
                + option.longestName().replaceFirst("^-+", "").replace('-', '_').toUpperCase(Locale.ROOT);
    }

    /** The name of the variable that sets this argument, if one does. */
    Optional<String> variableSetting(@Nullable ArgSpec argument) {
        if (argument instanceof OptionSpec option && !option.usageHelp() && !option.versionHelp()) {
            return Optional.of(variableFor(option))
                    .filter(name -> !environment.getOrDefault(name, "").isEmpty());
        }
        return Optional.empty();
    }

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        // picocli expands ${...} and $$ in defaults, which would garble a password.
        return variableSetting(argument)
                .map(environment::get)
                .map(value -> value.replace("$", "$$"))
                .orElse(null);
    }
}
