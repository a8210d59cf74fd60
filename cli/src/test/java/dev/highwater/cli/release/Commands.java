package dev.highwater.cli.release;

import dev.highwater.cli.Highwater;
import dev.highwater.cli.run.Role;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** All that the command line takes, one way of calling it to a line, and what each command cannot do without. */
final class Commands {
    static final String NEEDS = " needs ";

    private Commands() {}

    static SortedSet<String> lines() {
        SortedSet<String> lines = new TreeSet<>();
        add("highwater", Highwater.commandLine(Map.of()).getCommandSpec(), lines);
        return lines;
    }

    private static void add(String command, CommandSpec spec, SortedSet<String> lines) {
        lines.add(command);
        for (OptionSpec option : spec.options()) {
            for (String name : option.names()) {
                add(command + " " + name, option, lines);
            }
        }
        spec.positionalParameters().forEach(each -> add(command + " " + nameOf(each), each, lines));
        for (CommandSpec mixin : spec.mixins().values()) {
            if (mixin.userObject() instanceof Role role && !role.alwaysOn()) {
                lines.add(command + " --roles " + role.name());
            }
        }
        spec.args().stream().filter(ArgSpec::required).forEach(each -> lines.add(command + NEEDS + nameOf(each)));
        spec.subcommands().forEach((name, sub) -> add(command + " " + name, sub.getCommandSpec(), lines));
    }

    private static void add(String argument, ArgSpec spec, SortedSet<String> lines) {
        if (spec.arity().min() == 0) {
            lines.add(argument);
        }
        if (spec.arity().max() > 0) {
            lines.add(argument + " VALUE");
        }
        if (spec.isMultiValue()) {
            lines.add(argument + " VALUE, repeated");
        }
        if (spec.completionCandidates() != null) {
            spec.completionCandidates().forEach(value -> lines.add(argument + " " + value.toLowerCase(Locale.ROOT)));
        }
    }

    private static String nameOf(ArgSpec spec) {
        return spec instanceof OptionSpec option
                ? option.longestName()
                : "#" + (((PositionalParamSpec) spec).index().min() + 1);
    }
}
