"""The car-following models by the names that a scenario gives them."""

from texsim.engine.following.acc import Acc
from texsim.engine.following.ghr import Ghr
from texsim.engine.following.gipps import Gipps
from texsim.engine.following.idm import Idm
from texsim.engine.following.mitsim import Mitsim
from texsim.engine.following.model import FollowingModel
from texsim.engine.following.wiedemann74 import Wiedemann74
from texsim.engine.following.wiedemann99 import Wiedemann99
from texsim.engine.parameters import BehaviorParameters


def following_model(name: str, behavior: BehaviorParameters) -> FollowingModel | None:
    """None for the original's use of GHR, which is within its blended speed."""
    if name == "ghr" and not behavior.keeps_time_gap:
        return None
    models = [
        Ghr(behavior),
        Idm(),
        Gipps(behavior),
        Wiedemann74(),
        Wiedemann99(),
        Mitsim(),
        Acc(behavior),
    ]
    return next(model for model in models if model.name == name)
