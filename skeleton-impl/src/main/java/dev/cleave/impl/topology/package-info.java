/** Counts the physical cores that this process may use. */
@NullMarked
package dev.cleave.impl.topology;

import org.jspecify.annotations.NullMarked;
