/** How every pattern starts its jobs. */
@NullMarked
package dev.cleave.impl.patterns.launch;

import org.jspecify.annotations.NullMarked;
