package dev.highwater.cli;

import dev.highwater.inputs.InputException;
import dev.highwater.schemas.client.ClusterException;
import dev.highwater.schemas.registry.RegistryUnavailableException;
import dev.highwater.schemas.registry.SchemaRefusedException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command throws into a message and an exit status. Only our own bugs get a stack trace. */
final class Failures implements IParameterExceptionHandler, IExecutionExceptionHandler {
    private final EnvironmentOptions variables;

    Failures(EnvironmentOptions variables) {
        this.variables = variables;
    }

    @Override
    public int handleParseException(ParameterException problem, String[] arguments) {
        CommandLine command = problem.getCommandLine();
        PrintWriter err = command.getErr();
        if (!command.getSubcommands().isEmpty() && "Missing required subcommand".equals(problem.getMessage())) {
            command.usage(err);
            return ExitCode.USAGE;
        }
        err.println("highwater: " + problem.getMessage()
                + variables
                        .variableSetting(problem.getArgSpec())
                        .map(name -> " (" + name + " is set)")
                        .orElse(""));
        UnmatchedArgumentException.printSuggestions(problem, err);
        err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.USAGE;
    }

    @Override
    public int handleExecutionException(Exception failure, CommandLine command, ParseResult parsed) {
        PrintWriter err = command.getErr();
        if (failure instanceof UsageException || failure instanceof InputException) {
            err.println("highwater: " + failure.getMessage());
            return ExitCode.USAGE;
        }
        if (failure instanceof ClusterException
                || failure instanceof RegistryUnavailableException
                || failure instanceof SchemaRefusedException
                || failure instanceof IOException
                || failure instanceof UncheckedIOException) {
            // A file system's message is often no more than the path.
            err.println("highwater: " + (failure instanceof FileSystemException ? failure : failure.getMessage()));
        } else {
            err.print("highwater: ");
            failure.printStackTrace(err);
        }
        err.flush();
        return ExitCode.SOFTWARE;
    }
}
