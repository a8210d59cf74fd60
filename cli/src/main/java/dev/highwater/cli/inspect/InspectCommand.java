package dev.highwater.cli.inspect;

import dev.highwater.cli.ReadFlags;
import dev.highwater.cli.Subcommand;
import dev.highwater.cli.TimezoneOption;
import dev.highwater.inputs.data.Loaded;
import dev.highwater.inputs.data.MeterFile;
import dev.highwater.inputs.data.PriceFile;
import dev.highwater.inputs.data.SessionFile;
import dev.highwater.inputs.data.TemperatureFile;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.inputs.tariff.TariffText;
import dev.highwater.inputs.tariff.UrdbFile;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Shows what a file is read as. */
@Command(
        name = "inspect",
        description = "Show what a file is read as: its columns, its totals and the rows set aside.",
        footer = {
            "Example:",
            "  highwater inspect sessions export.xlsx --timezone Europe/London",
            "  highwater inspect tariff office.yaml"
        })
public final class InspectCommand extends Subcommand implements Callable<Integer> {
    enum Kind {
        SESSIONS,
        METER,
        PRICES,
        TEMPERATURE,
        TARIFF
    }

    @Parameters(index = "0", paramLabel = "KIND", description = "sessions, meter, prices, temperature or tariff.")
    Kind kind = Kind.SESSIONS;

    @Parameters(index = "1", paramLabel = "FILE", description = "The file; for a tariff, a URDB record or a site file.")
    Path file = Path.of("");

    @Mixin
    TimezoneOption timezone = new TimezoneOption();

    @Mixin
    ReadFlags read = new ReadFlags();

    @Override
    public Integer call() {
        ZoneId zone = timezone.zone();
        Totals totals = new Totals(zone);
        List<String> lines = switch (kind) {
            case SESSIONS -> totals.ofSessions(reported(SessionFile.read(file, read.forSessions(zone))));
            case METER -> totals.ofMeter(reported(MeterFile.read(file, read.forMeter(zone))));
            case PRICES -> totals.ofLevels(reported(PriceFile.read(file, read.forPrices(zone))), "per kWh");
            case TEMPERATURE -> totals.ofLevels(reported(TemperatureFile.read(file, read.forTemperature(zone))), "C");
            case TARIFF -> tariff();
        };
        lines.forEach(out()::println);
        return 0;
    }

    private <T> List<T> reported(Loaded<T> loaded) {
        loaded.report().lines().forEach(err()::println);
        return loaded.rows();
    }

    private List<String> tariff() {
        if (file.toString().matches("(?is).*\\.ya?ml")) {
            SiteFile site = SiteFile.read(file);
            site.warnings().forEach(warning -> err().println("warning: " + warning));
            return site.config().getTariff() == null
                    ? List.of()
                    : TariffText.of(site.config().getTariff());
        }
        UrdbFile urdb = UrdbFile.read(file, null);
        urdb.warnings().forEach(warning -> err().println("warning: " + warning));
        return TariffText.of(urdb.tariff());
    }
}
