within StitchDynamics.Mechanisms;
function lawPosition "Share of a move's travel that is done (a_k)"
  extends Icons.Function;
  input Law law "Law of motion";
  input Real elapsed "Share of the move's angle, from 0 to 1";
  output Real position "From 0 to 1";
protected
  constant Real pi=Constants.pi;
  constant Real gain=2/(2 + pi) "The trapezoid's peak acceleration over 4 pi";
  Real k "Share of the angle from the nearer end";
algorithm
  k := if elapsed > 0.5 then 1 - elapsed else elapsed;
  if law == Law.harmonic then
    position := (1 - cos(pi*k))/2;
  elseif law == Law.cycloidal then
    position := k - sin(2*pi*k)/(2*pi);
  elseif law == Law.polynomial345 then
    position := k^3*(10 - 15*k + 6*k^2);
  elseif law == Law.polynomial4567 then
    position := k^4*(35 - 84*k + 70*k^2 - 20*k^3);
  elseif law == Law.modifiedSine then
    position := (if k < 1/8 then pi*k - sin(4*pi*k)/4
      else 2 + pi*k - 9/4*sin((4*pi*k + pi)/3))/(4 + pi);
  elseif k < 1/8 then
    position := gain*(k - sin(4*pi*k)/(4*pi));
  elseif k < 3/8 then
    position := gain*(k - 1/(4*pi) + 2*pi*(k - 1/8)^2);
  else
    position := 2*k - 0.5 + gain*(0.5 - k + sin(4*pi*k)/(4*pi));
  end if;
  position := if elapsed > 0.5 then 1 - position else position;
  annotation (smoothOrder=2, Documentation(info="<html>
<p>Every law brakes as it accelerates, so its first half defines it. The last three branches are
the modified trapezoid's.</p>
</html>"));
end lawPosition;
