/** Loops and their schedules, reduce and scan. */
@NullMarked
package dev.cleave.impl.patterns.loops;

import org.jspecify.annotations.NullMarked;
