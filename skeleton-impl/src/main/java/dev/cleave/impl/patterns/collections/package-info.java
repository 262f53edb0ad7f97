/** Map, filter, find and collect, with the results of a sequential stream. */
@NullMarked
package dev.cleave.impl.patterns.collections;

import org.jspecify.annotations.NullMarked;
