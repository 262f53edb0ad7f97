/**
 * The runner of searches, which keeps its workers near the leftmost work and shares the best
 * solution.
 */
@NullMarked
package dev.cleave.impl.search;

import org.jspecify.annotations.NullMarked;
