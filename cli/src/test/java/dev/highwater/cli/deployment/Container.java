package dev.highwater.cli.deployment;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What a deployment file tells the image to run.
 *
 * @param mounts by path in the container, the directory on this machine that has its contents
 */
record Container(List<String> arguments, Map<String, String> environment, Map<String, Path> mounts) {}
