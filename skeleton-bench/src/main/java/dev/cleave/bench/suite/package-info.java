/** Which cases are measured, and which ratios and plots are made of them. */
@NullMarked
package dev.cleave.bench.suite;

import org.jspecify.annotations.NullMarked;
