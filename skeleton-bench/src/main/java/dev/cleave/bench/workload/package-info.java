/**
 * What is run and timed. Start at {@link dev.cleave.bench.workload.Workload}, the table of it all.
 */
@NullMarked
package dev.cleave.bench.workload;

import org.jspecify.annotations.NullMarked;
