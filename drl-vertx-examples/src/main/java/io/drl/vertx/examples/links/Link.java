package io.drl.vertx.examples.links;

import java.nio.file.Path;

/** A link as a page wrote it, with the file and the fragment (possibly empty) that it means. */
record Link(Path page, String written, Path target, String fragment) {}
