/**
 * The calls on collections, with the results of a sequential stream. {@code Source} decides how
 * items are read, {@code Walk} shares them among the workers, and a {@code Sink} uses them.
 */
@NullMarked
package dev.cleave.impl.patterns.collections;

import org.jspecify.annotations.NullMarked;
