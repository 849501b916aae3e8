within StitchDynamics.Mechanisms;
function sliderRatio "Slope of sliderHeight"
  extends Icons.Function;
  input Units.Angle phi "Angle of the rocker, from square to the guide";
  input Units.Length rocker "Radius of the rocker";
  input Units.Length rod "Length of the connecting rod";
  input Units.Length offset "From the rocker's pivot to the guide";
  output Units.Position ratio "Slider's travel for a radian of the rocker";
algorithm
  ratio := rocker*(cos(phi)
    - sin(phi)*(offset - rocker*cos(phi))/sqrt(rod^2 - (offset - rocker*cos(phi))^2));
  annotation (Inline=true, Documentation(info="<html>
<p>The paper's invariant V_Di times the rocker's radius. It is zero at a dead point.</p>
</html>"));
end sliderRatio;
