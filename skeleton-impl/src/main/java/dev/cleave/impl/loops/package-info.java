/** Loops and their schedules, reduce and scan. */
@NullMarked
package dev.cleave.impl.loops;

import org.jspecify.annotations.NullMarked;
