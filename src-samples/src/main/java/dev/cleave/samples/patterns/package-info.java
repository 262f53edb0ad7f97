/** One file per companion pattern of {@link dev.cleave.Parallel}. */
@NullMarked
package dev.cleave.samples.patterns;

import org.jspecify.annotations.NullMarked;
