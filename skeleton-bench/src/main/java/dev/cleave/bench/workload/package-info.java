/**
 * Each sample with its input, an independent answer, and the same algorithm written for each peer.
 */
@NullMarked
package dev.cleave.bench.workload;

import org.jspecify.annotations.NullMarked;
