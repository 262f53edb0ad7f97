/** Turns figures into tables and into pages that work offline. */
@NullMarked
package dev.cleave.bench.report;

import org.jspecify.annotations.NullMarked;
