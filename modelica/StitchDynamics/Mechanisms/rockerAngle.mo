within StitchDynamics.Mechanisms;
function rockerAngle "Inverse of sliderHeight"
  extends Icons.Function;
  input Units.Position height "Of the slider above the rocker's pivot";
  input Units.Length rocker "Radius of the rocker";
  input Units.Length rod "Length of the connecting rod";
  input Units.Length offset "From the rocker's pivot to the guide";
  output Units.Angle phi "Angle of the rocker, from square to the guide";
algorithm
  phi := atan2(height, offset)
    - acos((rocker^2 + offset^2 + height^2 - rod^2)/(2*rocker*sqrt(offset^2 + height^2)));
  annotation (Inline=true, Documentation(info="<html>
<p>The cosine rule in the triangle of pivot, pin and slider.</p>
</html>"));
end rockerAngle;
