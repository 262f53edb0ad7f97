/** The runner of loops, scopes, pipelines and graphs: steps that fork further steps. */
@NullMarked
package dev.cleave.impl.step;

import org.jspecify.annotations.NullMarked;
