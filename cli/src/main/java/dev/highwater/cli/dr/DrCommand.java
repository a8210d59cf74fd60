package dev.highwater.cli.dr;

import picocli.CommandLine.Command;

@Command(
        name = "dr",
        description = "Send, list and cancel demand-response signals.",
        subcommands = {DrPublishCommand.class, DrListCommand.class, DrCancelCommand.class},
        footer = {"Example:", "  highwater dr publish --site office --site-cap 120 --for 2h"})
public final class DrCommand {}
