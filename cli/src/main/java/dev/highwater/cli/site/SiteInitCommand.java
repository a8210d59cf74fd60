package dev.highwater.cli.site;

import dev.highwater.cli.ReadFlags;
import dev.highwater.cli.Subcommand;
import dev.highwater.cli.TimezoneOption;
import dev.highwater.cli.UsageException;
import dev.highwater.inputs.InputException;
import dev.highwater.inputs.data.Loaded;
import dev.highwater.inputs.data.RecordedSession;
import dev.highwater.inputs.data.SessionFile;
import dev.highwater.inputs.onboard.SiteDraft;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.optimizer.site.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "init",
        description = "Draft a commented site file from a sessions export.",
        footer = {"Example:", "  highwater site init --sessions export.csv --timezone America/Denver --out office.yaml"
        })
final class SiteInitCommand extends Subcommand implements Callable<Integer> {
    @Option(names = "--sessions", required = true, paramLabel = "FILE", description = "The export: CSV, xlsx or JSON.")
    Path sessions = Path.of("");

    @Option(names = "--out", paramLabel = "FILE", description = "The new site file (default: standard output).")
    @Nullable
    Path out;

    @Option(names = "--id", paramLabel = "ID", description = "The site's id (default: from the file's name).")
    @Nullable
    String id;

    @Mixin
    TimezoneOption timezone = new TimezoneOption();

    @Option(names = "--limit-kw", paramLabel = "KW", description = "The site's limit (default: a low estimate).")
    @Nullable
    Double limitKw;

    @Option(names = "--tariff", paramLabel = "FILE", description = "A URDB record (default: no tariff).")
    @Nullable
    Path tariff;

    @Mixin
    ReadFlags read = new ReadFlags();

    @Override
    public Integer call() throws IOException {
        if (out != null && Files.exists(out)) {
            throw new UsageException(out + " exists; remove it, or give --out another name");
        }
        if (limitKw != null && !(limitKw > 0 && limitKw <= Site.MAX_KW)) {
            throw new UsageException("--limit-kw is " + limitKw + "; give the site's limit in kW, such as 150");
        }
        Loaded<RecordedSession> export = SessionFile.read(sessions, read.forSessions(timezone.zone()));
        export.report().lines().forEach(err()::println);
        if (!timezone.isGiven()) {
            err().println("warning: the timezone is this machine's, " + timezone.zone()
                    + "; --timezone gives the site's");
        }
        Path file = (out == null ? Path.of("site.yaml") : out).toAbsolutePath().normalize();
        String yaml = new SiteDraft(siteId(), timezone.zone(), limitKw, tariffPathFrom(file), export.rows()).yaml();
        Files.createDirectories(file.resolveSibling(""));
        try {
            SiteFile.parse(yaml, file).warnings().forEach(warning -> err().println("warning: " + warning));
        } catch (InputException e) {
            throw new UsageException("nothing was written, as the draft would be refused: " + e.getMessage());
        }
        if (out == null) {
            out().print(yaml);
            out().flush();
        } else {
            Files.writeString(file, yaml, StandardOpenOption.CREATE_NEW);
            out().println("Wrote " + out + ". Settle each CHECK in it, then run 'highwater site check' on it.");
        }
        return 0;
    }

    private String siteId() {
        return id != null
                ? id
                : String.valueOf((out == null ? sessions : out).getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    private @Nullable String tariffPathFrom(Path siteFile) {
        if (tariff == null) {
            return null;
        }
        Path target = tariff.toAbsolutePath().normalize();
        Path folder = siteFile.resolveSibling("");
        // On Windows there is no relative path between drives.
        return (folder.getRoot().equals(target.getRoot()) ? folder.relativize(target) : target)
                .toString()
                .replace('\\', '/');
    }
}
