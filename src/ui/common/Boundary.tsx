import { Component, type ReactNode } from "react";
import { Notice } from "./Notice";

/** Keeps a failure, such as a part of the app that could not be fetched, from blanking all that is around it. */
export class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    return { error };
  }

  override render() {
    if (!this.state.error) return this.props.children;
    return (
      <Notice action={<button onClick={() => location.reload()}>Reload</button>}>
        This part could not be shown. {this.state.error.message}
      </Notice>
    );
  }
}
