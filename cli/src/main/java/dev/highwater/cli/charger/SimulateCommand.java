package dev.highwater.cli.charger;

import dev.highwater.cli.StopSignal;
import dev.highwater.cli.Subcommand;
import dev.highwater.cli.TimeLength;
import dev.highwater.cli.UsageException;
import dev.highwater.cli.site.SiteFiles;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.site.Charger;
import dev.highwater.optimizer.site.Site;
import dev.highwater.simulator.ocpp.ChargerNetwork;
import dev.highwater.simulator.ocpp.Protocol;
import dev.highwater.simulator.ocpp.Traffic;
import dev.highwater.simulator.ocpp.VirtualCharger;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "simulate",
        description = "Play a site's chargers and their cars against a running Highwater, in real time.",
        footer = {
            "It ends with what each circuit carried, and exits with 1 if one was overloaded.",
            "",
            "Example:",
            "  highwater simulate examples/quickstart --duration 5m",
            "  highwater simulate examples/workplace/site.yaml --field --duration 15m"
        })
public final class SimulateCommand extends Subcommand implements Callable<Integer> {
    private static final Duration METER_INTERVAL = Duration.ofSeconds(10);
    private static final Duration CONNECT_WITHIN = Duration.ofSeconds(30);
    private static final Duration GOODBYE = Duration.ofSeconds(5);
    private static final long STEP_MILLIS = 250;

    @Parameters(paramLabel = "SITE", arity = "1..*", description = "Site files, or directories of them.")
    List<Path> paths = new ArrayList<>();

    @Option(
            names = "--gateway",
            paramLabel = "URL",
            split = ",",
            description = "Where chargers connect; several are tried in turn (default: ws://127.0.0.1:9000/ocpp).")
    List<URI> gateways = new ArrayList<>();

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            converter = TimeLength.class,
            description = "How long to run (default: until Ctrl-C).")
    @Nullable
    Duration duration;

    @Option(
            names = "--stay",
            paramLabel = "TIME",
            converter = TimeLength.class,
            description = "How long a car stays, on average (default: 10m).")
    Duration stay = Duration.ofMinutes(10);

    @Option(
            names = "--ocpp-version",
            paramLabel = "VERSION",
            description = "1.6, 2.0.1, or mixed for the two in turn (default: mixed).")
    String version = "mixed";

    @Option(
            names = "--charger-password",
            paramLabel = "SECRET",
            description = "The password of every charger that has a passwordHash.")
    @Nullable
    String password;

    @Option(names = "--seed", paramLabel = "N", description = "Picks the cars and the flaws (default: 1).")
    long seed = 1;

    @Mixin
    FieldOptions fieldOptions = new FieldOptions();

    @Override
    public Integer call() {
        List<Protocol> protocols = protocols();
        List<URI> urls = urls();
        List<Site> sites = sites();
        if (stay.compareTo(Duration.ofSeconds(1)) < 0) {
            throw new UsageException("--stay must be at least 1s");
        }
        fieldOptions.check();
        try (StopSignal stop = new StopSignal();
                ChargerNetwork network = new ChargerNetwork(Clock.systemUTC(), METER_INTERVAL)) {
            Map<Site, List<VirtualCharger>> lots = new LinkedHashMap<>();
            int count = 0;
            for (Site site : sites) {
                List<URI> siteUrls = urls.stream().map(url -> under(url, site)).toList();
                List<VirtualCharger> chargers = new ArrayList<>();
                for (Charger hardware : site.chargers()) {
                    chargers.add(network.add(hardware, protocols.get(count++ % protocols.size()), siteUrls, password));
                }
                lots.put(site, chargers);
            }
            return run(network.chargers(), lots, stop);
        }
    }

    private int run(List<VirtualCharger> chargers, Map<Site, List<VirtualCharger>> lots, StopSignal stop) {
        SimulationReport report = new SimulationReport(lots, out(), err());
        // Cars wait for this, since a charger that has no profile yet is unrestricted.
        BooleanSupplier ready = () -> chargers.stream()
                .allMatch(each -> each.profilesAccepted() >= each.hardware().connectors());
        pause(stop, CONNECT_WITHIN, ready);
        if (!ready.getAsBoolean()) {
            report.printWhyNotConnected();
            return 1;
        }
        Instant start = Instant.now();
        Optional<FieldRun> field =
                fieldOptions.on ? Optional.of(new FieldRun(lots, fieldOptions, seed, start)) : Optional.empty();
        Traffic traffic = new Traffic(chargers, stay, seed, start);
        pause(stop, duration, () -> {
            traffic.advanceTo(Instant.now());
            field.ifPresent(run -> run.advanceTo(Instant.now()));
            report.printProgress(Duration.between(start, Instant.now()));
            return false;
        });
        for (VirtualCharger charger : chargers) {
            for (int id = 1; id <= charger.hardware().connectors(); id++) {
                charger.unplug(id);
            }
        }
        field.ifPresent(run -> run.end(Instant.now()));
        try (StopSignal again = new StopSignal()) {
            pause(
                    again,
                    GOODBYE,
                    () -> chargers.stream().allMatch(VirtualCharger::isUpToDate)
                            && field.map(FieldRun::isIdle).orElse(true));
        }
        boolean held = field.map(run -> run.printAudit(out())).orElseGet(report::printAudit);
        report.printEnergy(traffic);
        return held ? 0 : 1;
    }

    private static void pause(StopSignal stop, @Nullable Duration atMost, BooleanSupplier done) {
        Instant end = atMost == null ? Instant.MAX : Instant.now().plus(atMost);
        while (!stop.isRequested() && Instant.now().isBefore(end) && !done.getAsBoolean()) {
            stop.awaitOr(new CompletableFuture<Boolean>().completeOnTimeout(true, STEP_MILLIS, TimeUnit.MILLISECONDS));
        }
    }

    private List<Protocol> protocols() {
        return switch (version) {
            case "1.6" -> List.of(Protocol.OCPP_1_6);
            case "2.0.1" -> List.of(Protocol.OCPP_2_0_1);
            case "mixed" -> List.of(Protocol.values());
            default -> throw new UsageException("--ocpp-version must be 1.6, 2.0.1 or mixed");
        };
    }

    private List<URI> urls() {
        for (URI url : gateways) {
            if (!String.valueOf(url.getScheme()).matches("wss?") || url.getHost() == null) {
                throw new UsageException("--gateway must look like ws://127.0.0.1:9000/ocpp");
            }
        }
        return gateways.isEmpty() ? List.of(URI.create("ws://127.0.0.1:9000/ocpp")) : gateways;
    }

    /** With the site in the address, chargers of different sites may share an id. */
    private static URI under(URI gateway, Site site) {
        return ChargerNetwork.append(gateway.getPath().length() > 1 ? gateway : gateway.resolve("/ocpp"), site.id());
    }

    private List<Site> sites() {
        SiteFiles files = SiteFiles.read(paths);
        if (!files.problems().isEmpty()) {
            throw new UsageException(files.problems().get(0));
        }
        List<Site> sites = files.good().values().stream()
                .map(SiteFile::site)
                .filter(site -> !site.chargers().isEmpty())
                .toList();
        if (sites.isEmpty()) {
            throw new UsageException("there is nothing to simulate: no site file there lists any chargers");
        }
        return sites;
    }
}
