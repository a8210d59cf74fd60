package dev.highwater.cli.site;

import dev.highwater.cli.Subcommand;
import dev.highwater.cli.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Parameters;

/** A command that is given site files. */
abstract class SiteFilesCommand extends Subcommand {
    @Parameters(arity = "1..*", paramLabel = "FILE", description = "A site file, or a directory of them.")
    List<Path> paths = new ArrayList<>();

    /** Prints the warnings. Unless every file is good, it refuses them all, naming each fault. */
    final SiteFiles readAll() {
        SiteFiles files = SiteFiles.read(paths);
        files.warnings().forEach(warning -> err().println("warning: " + warning));
        if (!files.problems().isEmpty()) {
            throw new UsageException(String.join(System.lineSeparator() + "highwater: ", files.problems()));
        }
        if (files.good().isEmpty()) {
            throw new UsageException("there is no *.yaml file in " + paths.get(0));
        }
        return files;
    }
}
