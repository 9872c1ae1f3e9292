// Dash loads React as a global, and our components must use that very copy.
export const { React } = window;
export const h = React.createElement;
