within StitchDynamics.Rotational;
partial model PartialFriction "Dry contact that sticks, breaks away and slips"
  parameter Boolean one_way=false "True if the contact holds any torque against backward slip";

  // A model that extends this one gives these four.
  Units.AngularVelocity w_slip "Slip speed";
  Units.Torque tau_sliding "Magnitude of the torque while the contact slips";
  Units.Torque tau_breakaway "Greatest magnitude that it holds; at least tau_sliding at no slip";
  Boolean free "True while the surfaces are apart";

  Units.Torque tau_friction "Friction torque, positive when it resists forward slip";
  Integer mode(min=-1, max=2, start=2) "-1 slipping backward, 0 stuck, 1 slipping forward, 2 apart";
  Boolean locked "True while the contact sticks";
protected
  constant Integer backward=-1 "Mode with a negative slip speed";
  constant Integer stuck=0 "Mode without slip";
  constant Integer forward=1 "Mode with a positive slip speed";
  constant Integer apart=2 "Mode without contact";

  // Dead bands, so that rounding cannot switch the mode of a contact that is just at its limit.
  constant Units.Torque tau_small=1e-9 "Excess of torque that starts a slip";
  constant Units.AngularVelocity w_small=1e-9 "Reversal of speed that ends a slip";
  constant Units.Torque unit_torque=1 "Gives its unit to response";
  constant Units.AngularAcceleration unit_acceleration=1 "Gives its unit to response";
  constant Units.AngularVelocity unit_speed=1 "Takes the unit from a speed";

  Real response "What the load decides: the torque if stuck, or else the acceleration";
  discrete Units.AngularVelocity w_entry(start=0, fixed=true) "Slip speed when this mode began";
  Real forward_excess "Turns positive when the mode must move towards forward";
  Real backward_excess "Turns positive when the mode must move towards backward";
initial equation
  // A contact at rest sticks in the first event, unless it is free.
  pre(mode) = if w_slip > w_small then forward elseif w_slip < -w_small then backward else apart;
equation
  der(w_slip) = if pre(mode) == stuck then 0 else response*unit_acceleration;
  tau_friction = if pre(mode) == stuck then response*unit_torque
    elseif pre(mode) == forward then tau_sliding
    elseif pre(mode) == backward then -tau_sliding
    else 0;

  forward_excess = if free or pre(mode) == forward then -1
    elseif pre(mode) == stuck then (tau_friction - tau_breakaway - tau_small)/unit_torque
    elseif pre(mode) == backward then (w_slip - max(pre(w_entry), 0) - w_small)/unit_speed
    else (w_slip - w_small)/unit_speed;
  backward_excess = if free or pre(mode) == backward then -1
    elseif pre(mode) == stuck then
      (if one_way then -1 else (-tau_friction - tau_breakaway - tau_small)/unit_torque)
    elseif pre(mode) == forward then (min(pre(w_entry), 0) - w_slip - w_small)/unit_speed
    else (-w_slip - w_small)/unit_speed;

  mode = if free then apart
    elseif forward_excess > 0 then (if pre(mode) == backward then stuck else forward)
    elseif backward_excess > 0 then (if pre(mode) == forward then stuck else backward)
    elseif pre(mode) == apart then stuck
    else pre(mode);
  // A reversal passes through stuck within one event, and is no lock.
  locked = mode == stuck and pre(mode) == stuck;
  when mode <> pre(mode) then
    w_entry = w_slip;
  end when;
  annotation (Documentation(info="<html>
<p>The stick-slip logic of every clutch, brake and bearing. A stuck contact has no slip
acceleration, and carries whatever torque that takes. A slipping one carries
<code>tau_sliding</code> against the slip. Nothing is smoothed, so a stuck contact does not creep
and the equations are not stiff.</p>
<p>The mode moves one step at a time along backward, stuck, forward. When a slip ends, the contact
first sticks; if the torque is then too great, it slips on the other way within the same event. The
continuous equations read only <code>pre(mode)</code>, so they stay linear and the tool's event
iteration finds the mode.</p>
<p>A solver locates the end of a slip slightly late, which leaves a trace of speed of the wrong sign.
The next slip is measured from that trace, <code>w_entry</code>, so that it does not end as soon
as it begins.</p>
</html>"));
end PartialFriction;
