package dev.highwater.cli;

import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.api.LayoutComponentBuilder;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** Sends logs to standard error. Kafka and the other libraries stay quiet unless asked. */
public final class Logging {
    /** Control characters are blanked, so that a charger's or a user's words cannot forge a line. */
    private static final String TEXT_PATTERN =
            "%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %c{1}: %replace{%m}{[\\p{Cc}\\p{Zl}\\p{Zp}]+}{ }%n";

    private static final String STREAMS_INTERNALS = "org.apache.kafka.streams.processor.internals.";

    enum Format {
        TEXT,
        JSON
    }

    enum Detail {
        ERROR(Level.ERROR, Level.ERROR, Level.ERROR),
        WARN(Level.WARN, Level.ERROR, Level.ERROR),
        INFO(Level.INFO, Level.WARN, Level.ERROR),
        DEBUG(Level.DEBUG, Level.INFO, Level.INFO);

        private final String ours;
        private final String streams;
        private final String libraries;

        Detail(Level ours, Level streams, Level libraries) {
            this.ours = ours.name();
            this.streams = streams.name();
            this.libraries = libraries.name();
        }
    }

    @Option(
            names = "--log-level",
            paramLabel = "LEVEL",
            scope = ScopeType.INHERIT,
            description = "error, warn, info (default), or debug, which includes Kafka's own log.")
    Detail detail = Detail.INFO;

    @Option(
            names = "--log-format",
            paramLabel = "FORMAT",
            scope = ScopeType.INHERIT,
            description = "text (default), or json in the Elastic Common Schema.")
    Format format = Format.TEXT;

    public void apply() {
        if (System.getProperty("log4j2.configurationFile") != null) {
            return;
        }
        ConfigurationBuilder<BuiltConfiguration> config = ConfigurationBuilderFactory.newConfigurationBuilder();
        LayoutComponentBuilder layout = format == Format.JSON
                ? config.newLayout("JsonTemplateLayout")
                : config.newLayout("PatternLayout").addAttribute("pattern", TEXT_PATTERN);
        config.setShutdownHook("disable")
                .add(config.newAppender("stderr", "Console")
                        .addAttribute("target", "SYSTEM_ERR")
                        .add(layout))
                .add(config.newRootLogger(detail.libraries).add(config.newAppenderRef("stderr")))
                .add(config.newLogger("org.apache.kafka.streams", detail.streams))
                // These warn at every start that a lone replica has no standby, and of a temporary directory.
                .add(config.newLogger(STREAMS_INTERNALS + "assignment.DefaultStandbyTaskAssignor", detail.libraries))
                .add(config.newLogger(STREAMS_INTERNALS + "StateDirectory", detail.libraries))
                .add(config.newLogger("dev.highwater", detail.ours));
        BuiltConfiguration built = config.build();
        Configurator.reconfigure(built);
        built.getRootLogger().addFilter(new HarmlessBrokerErrors());
    }
}
