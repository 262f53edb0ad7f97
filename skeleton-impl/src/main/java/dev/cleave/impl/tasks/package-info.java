/** Spawn and sync, work pools, pipelines, task graphs and regions. */
@NullMarked
package dev.cleave.impl.tasks;

import org.jspecify.annotations.NullMarked;
