/** One file per algorithm, on the public API alone, for copying. */
@NullMarked
package dev.cleave.samples;

import org.jspecify.annotations.NullMarked;
