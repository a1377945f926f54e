package io.drl.vertx.impl.inspection;

import io.drl.vertx.codecs.Address;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Asks for the view of one owner, and for others that come cheaply with it.
 *
 * @param focus if set, only the owner's refobs to this actor matter
 * @param most how many refobs to copy in each direction
 * @param next actors that will be asked for soon
 * @param climb whether the owners of all these will be too, and theirs
 */
public record Query(
    Address owner, @Nullable Address focus, int most, List<Address> next, boolean climb) {}
