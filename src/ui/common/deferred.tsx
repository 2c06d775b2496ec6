import { Suspense, lazy, type ComponentType, type ReactNode } from "react";
import { afterFirstPicture } from "../figure/firstPicture";

/** A component whose code is fetched after the first picture. Until then, `standIn` keeps its place. */
export function deferred<Props extends object>(load: () => Promise<ComponentType<Props>>, standIn: ReactNode) {
  const Loaded: ComponentType<Props> = lazy(async () => ({ default: await afterFirstPicture().then(load) }));
  return function Deferred(props: Props) {
    return (
      <Suspense fallback={standIn}>
        <Loaded {...props} />
      </Suspense>
    );
  };
}
