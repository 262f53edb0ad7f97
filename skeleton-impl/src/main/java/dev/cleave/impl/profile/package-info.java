/**
 * The profiler: a skeleton that wraps the user's and times each lambda, and what is made of its
 * record. The scheduler knows nothing of it.
 */
@NullMarked
package dev.cleave.impl.profile;

import org.jspecify.annotations.NullMarked;
