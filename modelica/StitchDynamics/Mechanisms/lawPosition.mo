within StitchDynamics.Mechanisms;
function lawPosition "Share of a move's travel that is done, in the move's first half (a_k)"
  extends Icons.Function;
  import StitchDynamics.Constants.pi;
  input Law law "Law of motion";
  input Real k "Share of the move's angle, from 0 to 0.5";
  output Real position "From 0 to 0.5";
algorithm
  position :=
    if law == Law.harmonic then (1 - cos(pi*k))/2
    elseif law == Law.cycloidal then k - sin(2*pi*k)/(2*pi)
    elseif law == Law.polynomial345 then k^3*(10 - 15*k + 6*k^2)
    elseif law == Law.polynomial4567 then k^4*(35 - 84*k + 70*k^2 - 20*k^3)
    elseif law == Law.modifiedSine then
      (if k < 1/8 then pi*k - sin(4*pi*k)/4 else 2 + pi*k - 9/4*sin((4*pi*k + pi)/3))/(4 + pi)
    else 2/(2 + pi)*(
      if k < 1/8 then k - sin(4*pi*k)/(4*pi)
      elseif k < 3/8 then k - 1/(4*pi) + 2*pi*(k - 1/8)^2
      else (1 + pi)*k - pi/4 + sin(4*pi*k)/(4*pi));
  annotation (Inline=true, Documentation(info="<html>
<p>Every law brakes as it accelerates, so its first half defines it. It is one expression, so that
tools can inline and differentiate it. The last branch is the modified trapezoid.</p>
</html>"));
end lawPosition;
