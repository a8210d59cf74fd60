/** Internal: the OpenADR 3.0 and 3.1 client (VEN). Events become DR signals and prices; load goes back as reports. */
@NullMarked
package dev.highwater.connectors.openadr;

import org.jspecify.annotations.NullMarked;
