package dev.highwater.cli;

import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Print a script that completes commands and options in bash and zsh.",
        footer = {"Example:", "  source <(highwater completion)"})
final class CompletionCommand extends Subcommand implements Callable<Integer> {
    @Override
    public Integer call() {
        out().print(AutoComplete.bash("highwater", spec().root().commandLine()));
        out().flush();
        return 0;
    }
}
