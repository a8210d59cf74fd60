/** Public API: the typed catalogue of topics, with their keys and retention. */
@NullMarked
package dev.highwater.schemas.topic;

import org.jspecify.annotations.NullMarked;
