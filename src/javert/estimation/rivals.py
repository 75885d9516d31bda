"""The methods that give one number for all v, on the estimator's own rows and instrument."""

import pandas as pd

from javert.checks.comparisons import compare
from javert.estimation.fitted import Fitted


def rival_estimates(fitted: Fitted) -> pd.DataFrame:
    """2SLS and IV quantile regression. Beside a judge's plain rate, 2SLS is repeated on the net one."""
    frame, controls, cluster = fitted.regression_table
    at = fitted.horizons.tolist()
    table = compare(frame, at, controls, cluster)
    if "z_net" not in frame or fitted.model.spec.net:
        return table
    net = compare(frame.assign(z=frame["z_net"]), at, controls, cluster, quantiles=())
    return pd.concat([table, net.assign(method="2SLS, net leniency")], ignore_index=True)
