package dev.highwater.cli.site;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.site.SiteFile;
import dev.highwater.inputs.text.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Several site files, each read on its own.
 *
 * @param problems what is wrong with those that are not among the good ones
 */
public record SiteFiles(Map<Path, SiteFile> good, List<String> problems) {

    /** Each path is a site file, or a directory whose YAML files are. */
    public static SiteFiles read(List<Path> paths) {
        Map<Path, SiteFile> good = new LinkedHashMap<>();
        List<String> problems = new ArrayList<>();
        for (Path path : paths) {
            try {
                for (Path file : Files.isDirectory(path) ? yamlFilesIn(path) : List.of(path)) {
                    try {
                        good.put(file, SiteFile.read(file));
                    } catch (InputException e) {
                        problems.add(String.valueOf(e.getMessage()));
                    }
                }
            } catch (IOException e) {
                problems.add(path + ": cannot be listed: " + e);
            }
        }
        Map<String, List<Path>> filesById = good.entrySet().stream()
                .collect(Collectors.groupingBy(
                        entry -> entry.getValue().config().getSiteId(),
                        LinkedHashMap::new,
                        Collectors.mapping(Map.Entry::getKey, Collectors.toList())));
        filesById.forEach((id, files) -> {
            if (files.size() > 1) {
                files.forEach(good::remove);
                problems.add(files.stream().map(Path::toString).collect(Collectors.joining(" and "))
                        + " have the same id, " + Words.quote(id) + "; give each site its own");
            }
        });
        return new SiteFiles(good, problems);
    }

    /** The warnings of the good files, each with its file's name. */
    public List<String> warnings() {
        return good.entrySet().stream()
                .flatMap(entry -> entry.getValue().warnings().stream().map(warning -> entry.getKey() + ": " + warning))
                .toList();
    }

    // Hidden files are editors' working copies, or the innards of a Kubernetes ConfigMap.
    private static List<Path> yamlFilesIn(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.filter(file -> file.getFileName().toString().matches("(?i)[^.].*\\.ya?ml"))
                    .sorted()
                    .toList();
        }
    }
}
