package io.drl.vertx.codecs;

/**
 * Says which key a message is for. From format 3.
 *
 * @param millisLeft until its ask times out, or 0 if it never does
 * @param returned whether it is on its way back to its sender's node, to be sent anew
 */
public record KeyHeader(String type, String key, long millisLeft, boolean returned) {}
