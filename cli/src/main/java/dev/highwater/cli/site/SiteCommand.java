package dev.highwater.cli.site;

import picocli.CommandLine.Command;

@Command(
        name = "site",
        description = "Draft, check, publish, list and remove site configurations.",
        subcommands = {
            SiteInitCommand.class,
            SiteCheckCommand.class,
            SiteApplyCommand.class,
            SiteListCommand.class,
            SiteRemoveCommand.class,
        },
        footer = {"Example:", "  highwater site check office.yaml"})
public final class SiteCommand {}
