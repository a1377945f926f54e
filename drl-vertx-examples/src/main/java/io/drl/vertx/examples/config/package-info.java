/** Options from JSON and YAML files. */
@NullMarked
package io.drl.vertx.examples.config;

import org.jspecify.annotations.NullMarked;
