within StitchDynamics.Mechanisms;
type Law = enumeration(
    harmonic "Cosine acceleration, which springs can balance but which starts with a jump",
    cycloidal "Sine acceleration",
    polynomial345 "Fifth degree, with no jump in acceleration",
    polynomial4567 "Seventh degree, with no jump in jerk either",
    modifiedSine "Low velocity, and so low torque",
    modifiedTrapezoid "Low acceleration") "Law of motion of a move"
  annotation (Documentation(info="<html>
<p>How a move covers its travel. In an FMU the laws are the numbers 1 to 6, in this order.</p>
</html>"));
