"""The community store's problem as a sparse LP that is built once a day and re-solved each round."""

import numpy as np

from peerwatt.arrays import Floats
from peerwatt.markets.community_storage.problem import CommunityStore, StoreDispatch
from peerwatt.solvers.sparse import Programme


class Dispatcher:
    """Schedules one day of a store.

    The LP may charge and discharge at once, to burn off an export peak. Only then is the MILP solved.
    """

    def __init__(self, store: CommunityStore, slots: int, binaries: bool = False) -> None:
        battery, step_h = store.battery, store.step_h
        self._store, self._binaries = store, binaries
        self._programme = lp = Programme()
        most_in, most_out = battery.charge_kw * step_h, battery.discharge_kw * step_h
        self._charge = charge = lp.variables(slots, upper=most_in)
        self._discharge = discharge = lp.variables(slots, upper=most_out)
        initial = lp.variables(1, store.initial_kwh, store.initial_kwh)
        final_value = np.append(np.zeros(slots - 1), store.final_price)
        self._stored = stored = lp.variables(slots, upper=battery.capacity_kwh, cost=-final_value)
        imported = lp.variables(slots, cost=store.import_price)
        exported = lp.variables(slots, cost=-store.export_price)
        peak_kw = lp.variables(1, cost=store.capacity_price)
        flows = [(-battery.charge_efficiency, charge), (1 / battery.discharge_efficiency, discharge)]
        lp.constraints([(1, stored), (-1, np.append(initial, stored[:-1])), *flows], 0, 0)
        lp.constraints([(1, imported), (1, exported), (-step_h, peak_kw)], upper=0)
        self._balance = lp.constraints([(1, exported), (-1, imported), (1, charge), (-1, discharge)], 0, 0)
        if binaries:
            charging = lp.variables(slots, upper=1, integer=True)
            lp.constraints([(1, charge), (-most_in, charging)], upper=0)
            lp.constraints([(1, discharge), (most_out, charging)], upper=most_out)

    def __call__(self, net_kwh: Floats) -> StoreDispatch:
        self._programme.set_bounds(self._balance, net_kwh, net_kwh)
        solution = self._programme.solve()
        charge, discharge = solution.values[self._charge], solution.values[self._discharge]
        if not self._binaries and np.minimum(charge, discharge).max() > 1e-7:
            return Dispatcher(self._store, len(net_kwh), binaries=True)(net_kwh)
        return StoreDispatch(discharge - charge, solution.values[self._stored], solution.objective)
