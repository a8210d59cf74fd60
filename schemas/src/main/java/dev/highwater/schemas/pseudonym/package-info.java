/** Public API: the pseudonyms that stand for drivers in every topic. */
@NullMarked
package dev.highwater.schemas.pseudonym;

import org.jspecify.annotations.NullMarked;
