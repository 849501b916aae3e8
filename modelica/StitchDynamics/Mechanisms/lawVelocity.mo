within StitchDynamics.Mechanisms;
function lawVelocity "Slope of lawPosition (b_k)"
  extends Icons.Function;
  input Law law "Law of motion";
  input Real elapsed "Share of the move's angle, from 0 to 1";
  output Real velocity "Over the move's mean velocity";
protected
  constant Real pi=Constants.pi;
  constant Real gain=2/(2 + pi) "The trapezoid's peak acceleration over 4 pi";
  Real k "Share of the angle from the nearer end";
algorithm
  k := if elapsed > 0.5 then 1 - elapsed else elapsed;
  if law == Law.harmonic then
    velocity := pi/2*sin(pi*k);
  elseif law == Law.cycloidal then
    velocity := 1 - cos(2*pi*k);
  elseif law == Law.polynomial345 then
    velocity := 30*(k*(1 - k))^2;
  elseif law == Law.polynomial4567 then
    velocity := 140*(k*(1 - k))^3;
  elseif law == Law.modifiedSine then
    velocity := pi*(1 - (if k < 1/8 then cos(4*pi*k) else 3*cos((4*pi*k + pi)/3)))/(4 + pi);
  elseif k < 1/8 then
    velocity := gain*(1 - cos(4*pi*k));
  elseif k < 3/8 then
    velocity := gain*(1 + 4*pi*(k - 1/8));
  else
    velocity := 2 - gain*(1 - cos(4*pi*k));
  end if;
  annotation (smoothOrder=1, Documentation(info="<html>
<p>It gives a cam's velocity ratio, and so its reaction torque, even while the camshaft stands.</p>
</html>"));
end lawVelocity;
