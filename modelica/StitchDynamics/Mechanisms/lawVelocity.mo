within StitchDynamics.Mechanisms;
function lawVelocity "Slope of lawPosition (b_k)"
  extends Icons.Function;
  import StitchDynamics.Constants.pi;
  input Law law "Law of motion";
  input Real k "Share of the move's angle, from 0 to 0.5";
  output Real velocity "Over the move's mean velocity";
algorithm
  velocity :=
    if law == Law.harmonic then pi/2*sin(pi*k)
    elseif law == Law.cycloidal then 1 - cos(2*pi*k)
    elseif law == Law.polynomial345 then 30*(k*(1 - k))^2
    elseif law == Law.polynomial4567 then 140*(k*(1 - k))^3
    elseif law == Law.modifiedSine then
      pi*(1 - (if k < 1/8 then cos(4*pi*k) else 3*cos((4*pi*k + pi)/3)))/(4 + pi)
    else 2/(2 + pi)*(
      if k < 1/8 then 1 - cos(4*pi*k)
      elseif k < 3/8 then 1 + 4*pi*(k - 1/8)
      else 1 + pi + cos(4*pi*k));
  annotation (Inline=true, Documentation(info="<html>
<p>It gives a cam's velocity ratio, and so its reaction torque, even while the camshaft stands.</p>
</html>"));
end lawVelocity;
