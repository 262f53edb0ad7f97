/** Small tools for threads: how they spin, sleep and get each other's attention. */
@NullMarked
package dev.cleave.impl.sync;

import org.jspecify.annotations.NullMarked;
