/** Internal: the roles that show a running Highwater over HTTP. */
@NullMarked
package dev.highwater.cli.web;

import org.jspecify.annotations.NullMarked;
