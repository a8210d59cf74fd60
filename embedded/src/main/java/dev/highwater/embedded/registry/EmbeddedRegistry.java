package dev.highwater.embedded.registry;

import dev.highwater.embedded.Ports;
import io.javalin.Javalin;
import java.nio.file.Path;

/** A small Schema Registry in this process. Started again on the same directory, it gives the same ids. */
public final class EmbeddedRegistry implements AutoCloseable {
    private final Javalin server;
    private final int port;

    private EmbeddedRegistry(Javalin server) {
        this.server = server;
        port = server.port();
    }

    /** Port 0 picks a free one. */
    public static EmbeddedRegistry start(Path directory, int port) {
        RegistryRoutes routes = new RegistryRoutes(new SchemaStore(new RegistryFile(directory)));
        Javalin server = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.showOldJavalinVersionWarning = false;
            routes.addTo(config.routes);
        });
        return new EmbeddedRegistry(server.start(Ports.LOOPBACK, port));
    }

    public String url() {
        return "http://" + Ports.LOOPBACK + ":" + port;
    }

    @Override
    public void close() {
        server.stop();
    }
}
