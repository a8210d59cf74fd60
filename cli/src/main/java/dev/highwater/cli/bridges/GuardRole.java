package dev.highwater.cli.bridges;

import dev.highwater.cli.UsageException;
import dev.highwater.cli.run.Node;
import dev.highwater.cli.run.NodeOptions;
import dev.highwater.cli.run.Role;
import dev.highwater.http.Guard;
import dev.highwater.http.Token;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Puts the {@link Guard} in front of every route of the process's HTTP server. */
public final class GuardRole implements Role {
    @Option(
            names = "--http-token",
            paramLabel = "TOKEN",
            description =
                    "The bearer token that may read and write over HTTP. Off loopback, this or the next is required.")
    @Nullable
    String readWriteToken;

    @Option(names = "--http-read-token", paramLabel = "TOKEN", description = "A bearer token that may only read.")
    @Nullable
    String readOnlyToken;

    @Option(
            names = "--http-allowed-hosts",
            paramLabel = "NAME",
            split = ",",
            description = "Names besides localhost that a server without tokens answers to, as behind a proxy.")
    List<String> allowedHosts = new ArrayList<>();

    @Override
    public String name() {
        return "guard";
    }

    @Override
    public boolean alwaysOn() {
        return true;
    }

    @Override
    public void check(NodeOptions options) {
        UsageException.check(() -> guard(options.bindAddress()));
    }

    @Override
    public void start(Node node) {
        node.http(guard(node.bindAddress())::install);
    }

    private Guard guard(String bindAddress) {
        return Guard.of(
                bindAddress,
                readWriteToken == null ? null : Token.of(readWriteToken),
                readOnlyToken == null ? null : Token.of(readOnlyToken),
                allowedHosts);
    }
}
