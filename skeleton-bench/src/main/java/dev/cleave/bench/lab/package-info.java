/** Measures cases with JMH, one JVM to a case, and keeps the results. */
@NullMarked
package dev.cleave.bench.lab;

import org.jspecify.annotations.NullMarked;
