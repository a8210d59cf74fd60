/** Public API: readers for files of sessions, meter readings, prices and temperatures. */
@NullMarked
package dev.highwater.inputs.data;

import org.jspecify.annotations.NullMarked;
