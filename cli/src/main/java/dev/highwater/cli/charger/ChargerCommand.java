package dev.highwater.cli.charger;

import picocli.CommandLine.Command;

@Command(
        name = "charger",
        description = "Set chargers up.",
        subcommands = PasswordCommand.class,
        footer = {"Example:", "  highwater charger password"})
public final class ChargerCommand {}
