"""Which nets bend each kind of form."""

from dataclasses import replace

from core2d.arrays import FloatArray
from recon3d.editing.chain_nets import outline_net, profile_net
from recon3d.editing.net import Net
from recon3d.editing.skin_nets import loft_net, sweep_net
from recon3d.solids.loft import Loft
from recon3d.solids.part import Form
from recon3d.solids.prism import Prism
from recon3d.solids.revolution import Revolution
from recon3d.solids.sweep import Sweep


def nets_of(form: Form) -> list[Net]:
    """Return the nets that bend a form's skin. A box has none, since its edges are bent instead."""
    if isinstance(form, Revolution):
        return [profile_net(form)]
    if isinstance(form, Prism):
        trimmed = (_of_trim(form, net) for net in (nets_of(form.trim) if form.trim else ()))
        return [*(outline_net(form, index) for index in range(len(form.loops))), *trimmed]
    if isinstance(form, Sweep):
        return [sweep_net(form)]
    return [loft_net(form)] if isinstance(form, Loft) else []


def _of_trim(form: Prism, net: Net) -> Net:
    """Return a net of a prism's trim as one of the prism itself."""

    def bent(changes: FloatArray) -> Prism:
        trim = net.form(changes)
        assert isinstance(trim, Prism)
        return replace(form, trim=trim)

    return Net(bent, {f"trim_{name}": motion for name, motion in net.motions.items()}, net.fairness)
