"""The behaviour parameters of one run, in the form that the step reads fastest."""


class BehaviorParameters:
    """Feet and seconds. `texsim.scenario.profiles.Rules` describes those that it shares by name.

    It is no dataclass, since mypyc tests each field of one whenever it is read.
    """

    def __init__(
        self,
        *,
        step: float,
        keep_gap: bool,
        standstill_gap: float,
        yellow_curve: bool,
        dilemma_start: float,
        dilemma_end: float,
        brisk_signs: bool,
        give_up_lane: bool,
        give_up_turn: bool,
        ghr_alpha: float,
        ghr_lambda: float,
        ghr_mu: float,
        notice_time: float,
        lead_margin: float,
        lag_margin: float,
        hesitation: float,
        pull_out: bool,
        early_left: bool,
        queue_gap: float,
        stopped_speed: float,
        slow_speed: float,
        mean_reaction: float,
        longest_reaction: float,
        widest: float,
    ) -> None:
        self.step = step
        self.keep_gap = keep_gap
        """Followers keep a time gap, instead of driving at the original's blended speed."""
        self.standstill_gap = standstill_gap
        self.yellow_curve = yellow_curve
        self.dilemma_start = dilemma_start
        self.dilemma_end = dilemma_end
        self.brisk_signs = brisk_signs
        self.give_up_lane = give_up_lane
        self.give_up_turn = give_up_turn
        self.ghr_alpha = ghr_alpha
        self.ghr_lambda = ghr_lambda
        self.ghr_mu = ghr_mu
        self.notice_time = notice_time
        """s from the line within which a driver has always noticed the control."""
        self.lead_margin = lead_margin
        self.lag_margin = lag_margin
        self.hesitation = hesitation
        self.pull_out = pull_out
        self.early_left = early_left
        self.queue_gap = queue_gap
        self.stopped_speed = stopped_speed
        self.slow_speed = slow_speed
        self.mean_reaction = mean_reaction
        """APIJR: the volume-weighted mean reaction time."""
        self.longest_reaction = longest_reaction
        self.widest = widest
        """The width of the widest class that has traffic."""
