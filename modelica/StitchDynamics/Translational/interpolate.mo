within StitchDynamics.Translational;
function interpolate "Value of a curve that is straight between its points and beyond its ends"
  extends Icons.Function;
  input Real x[:] "Abscissae, rising";
  // Sizing y by x would make OpenModelica freeze the parameters that are passed as x.
  input Real y[:] "Ordinates, as many";
  input Real u "Where the curve is read";
  output Real value "The curve's value there";
algorithm
  value := y[1] + (y[2] - y[1])/(x[2] - x[1])*(u - x[1]);
  for i in 2:size(x, 1) - 1 loop
    if u > x[i] then
      value := y[i] + (y[i + 1] - y[i])/(x[i + 1] - x[i])*(u - x[i]);
    end if;
  end for;
  annotation (Documentation(info="<html>
<p>The curve is continuous, so crossing a point needs no event.</p>
</html>"));
end interpolate;
