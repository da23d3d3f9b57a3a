"""The step that moves every vehicle; compiled by mypyc when the package is built.

The TEXAS Model's terms, and their names here:

    Driver-vehicle unit    `Vehicle`, called `me` in a rule
    Slope                  `jerk`, the rate of change of acceleration
    CRISLP                 `critical_jerk`
    PIJR, APIJR            `reaction`, and its mean over the traffic, `mean_reaction`
    DrivChar, VehChar      `aggressiveness`, `responsiveness`
    CarDis                 `following_distance`, the gap inside which a driver follows
    Intersection path      `Path`, from a stop line to an outbound lane
    Intersection conflict  `Crossing`, in a `PathPair`: where two paths cross or merge
    Right to enter         `RightOfWay`
    ICC                    `check_conflicts`: is there a gap?
    ICA                    `avoid_conflicts`: who slows?
    TCM, TCH               `arrival`: when each of two vehicles will reach a conflict
    TLEAD, TLAG            `lead_margin`, `lag_margin`: time kept clear ahead of and behind another
    TFZ, TRZ               The start and end of the time for which a conflict is blocked, which
                           `original_margins` and `critical_margins` give as offsets from TCH
    ERRJUD                 `judgement_error`
    DISCLM, DISCLH         `side_clearance` at a crossing
    Hesitation factor      `hesitation`, the wait at a sign
    Start-up time          `warmup`
    VMS message            `PostedMessage`, `DriverOverrides`: an order to a driver or a vehicle
    Eliminated vehicle     None is dropped: it waits in `Lane.outside`
    GEOPRO, DVPRO, SIMPRO  `geopro`, `texsim.demand`, `texsim.simulation`
"""
