package dev.highwater.cli.charger;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.highwater.cli.Subcommand;
import dev.highwater.cli.UsageException;
import dev.highwater.connectors.ocpp.access.PasswordHash;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "password",
        description = "Make a password for a charger, and the passwordHash for its site file.",
        footer = {"Example:", "  highwater charger password", "  highwater charger password --stdin < password.txt"})
final class PasswordCommand extends Subcommand implements Callable<Integer> {
    private static final int MAX_INPUT_BYTES = 4096;

    @Option(names = "--stdin", description = "Hash the password on standard input instead of making one.")
    boolean fromStdin;

    @Override
    public Integer call() throws IOException {
        String password = fromStdin ? readLine() : PasswordHash.randomPassword();
        PasswordHash hash = UsageException.check(() -> PasswordHash.of(password));
        if (!fromStdin) {
            out().println("password: " + password);
        }
        out().println("passwordHash: " + hash.text());
        return 0;
    }

    private static String readLine() throws IOException {
        String text = new String(System.in.readNBytes(MAX_INPUT_BYTES), UTF_8);
        return text.replace("\uFEFF", "").lines().findFirst().orElse("");
    }
}
