"""The highest pressure at each point of a network, flowing or shut in."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from pipespec.design.fluids.medium import Medium
from pipespec.design.network.mesh import VACUUM, Device, Mesh
from pipespec.methods.constants import GRAVITY, Array
from pipespec.methods.graphs import Flags, Indices

_STATIC_PASSES = 6
_MOST_IN_SERIES = 50


def _shut_in(mesh: Mesh, feed: Array) -> Array:
    """With no flow: the most that any source of its zone gives each point. `feed` is zero where there is none."""
    zone, temperature = mesh.zone, np.full_like(feed, mesh.temperature)

    def best(rank: Array) -> Indices:
        order = np.lexsort((rank, zone))
        return np.asarray(order[np.append(np.diff(zone[order]) > 0, True)][zone])

    found, strongest = np.zeros_like(feed), best(feed)
    for medium in mesh.media:

        def weight(pressure: Array, medium: Medium = medium) -> Array:
            return np.asarray(GRAVITY * np.fmax(medium.density(np.maximum(pressure, VACUUM), temperature), 0))

        # A gas's weight varies, so both the source of highest head and that of highest pressure are tried.
        loftiest = best(np.where(feed > 0, feed + weight(feed[strongest]) * mesh.elevation, -np.inf))
        for source in (strongest,) if (loftiest == strongest).all() else (strongest, loftiest):
            still = own = feed[source]
            for _ in range(_STATIC_PASSES):
                before, still = (
                    still,
                    own + weight((still + own) / 2) * (mesh.elevation[source] - mesh.elevation),
                )
                if np.abs(still - before).max() < 1e-7 * own.max():
                    break
            found = np.maximum(found, still * (own > 0))
    return found


def _passed_on(device: Device, inlet: float, flowing: float) -> float:
    """The most at its outlet, for the most at its inlet."""
    if not device.raises:
        return min(inlet, max(device.most, device.outlet))
    if device.outlet or device.suction:
        return max(inlet, device.most, device.outlet or flowing)
    return max(inlet, min(device.ratio * inlet + device.pieces[0].shut_off, device.most or np.inf))


def highest(mesh: Mesh, flowing: Array, most: Array) -> Array:
    """`most` is what the spec says that a source can reach, or NaN."""
    feed = np.where(~np.isnan(mesh.held) | (mesh.drawn < 0) | ~np.isnan(most), np.fmax(most, flowing), 0.0)
    live = [each for each in mesh.devices if each.live and not each.check_valve]
    between = [each for each in live if mesh.zone[each.start] != mesh.zone[each.end]]
    # A machine with a pipe round it cannot raise its own suction, but may raise that of each other in its zone.
    looped = [each for each in live if each.raises and mesh.zone[each.start] == mesh.zone[each.end]]
    in_series = Counter(mesh.zone[start] for start in {each.start for each in looped})

    def raised(feed: Array, found: Array, devices: Iterable[Device]) -> Array:
        feed = feed.copy()
        for each in devices:
            own = _passed_on(each, float(found[each.start]) + each.fall, float(flowing[each.end]))
            feed[each.end] = max(feed[each.end], own)
        return feed

    for _ in range(_MOST_IN_SERIES):
        found = _shut_in(mesh, feed)
        for turn in range(max(in_series.values(), default=0)):
            working = [each for each in looped if turn < in_series[mesh.zone[each.start]]]
            found = np.maximum(found, _shut_in(mesh, raised(feed, found, working)))
        found = np.maximum(flowing, found)
        before, feed = feed, raised(feed, found, between)
        if np.allclose(feed, before, rtol=1e-9):
            break
    return found


def when_connected(mesh: Mesh, pressure: Array, isolated: Flags, air: Array) -> Array:
    """The highest pressures, with each isolated zone given what opening its valves would bring it.

    A zone that no valve joins to a source takes the highest gauge pressure of the network.
    """
    pending = ~np.isin(mesh.zone, mesh.zone[~isolated])
    if not pending.any():
        return pressure
    start, end = mesh.start[~mesh.live], mesh.end[~mesh.live]
    outside, inside = np.append(start, end), np.append(end, start)
    known = np.isin(mesh.zone, mesh.zone[mesh.supplied])
    while (opened := known[outside] & pending[inside]).any():
        feed = np.zeros_like(pressure)
        np.maximum.at(feed, inside[opened], pressure[outside[opened]])
        filled = np.isin(mesh.zone, mesh.zone[inside[opened]])
        pressure = np.where(filled, _shut_in(mesh, feed), pressure)
        known, pending = known | filled, pending & ~filled
    return np.where(pending, air + (pressure - air)[known].max(), pressure)


def zone_tops(mesh: Mesh, gauge: Array) -> Array:
    """At each point, the highest of its zone."""
    tops = np.zeros_like(gauge)
    np.maximum.at(tops, mesh.zone, gauge)
    return tops[mesh.zone]
