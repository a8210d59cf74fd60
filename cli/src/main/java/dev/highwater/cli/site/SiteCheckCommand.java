package dev.highwater.cli.site;

import dev.highwater.inputs.site.SiteFile;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
        name = "check",
        description = "Read site files and say what is wrong with them. It needs no cluster.",
        footer = {"Example:", "  highwater site check office.yaml"})
final class SiteCheckCommand extends SiteFilesCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        SiteFiles files = readAll();
        SiteTable.of(files.good().values().stream().map(SiteFile::config).toList())
                .printTo(out());
        files.good().keySet().forEach(file -> out().println(file + " is valid"));
        return 0;
    }
}
