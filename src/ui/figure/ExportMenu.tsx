import { Check, Download } from "lucide-react";
import { memo } from "react";
import {
  Button,
  Header,
  Menu,
  MenuItem,
  MenuSection,
  MenuTrigger,
  Popover,
  type Selection,
} from "react-aria-components";
import { create } from "zustand";
import { BITMAP_SCALES, FORMATS, PAGE_WIDTHS, type ExportOptions, type Format } from "../../figures/export/options";

/** Shared by all figures, since the figures of one article want the same size. */
export const useExportOptions = create<ExportOptions>(() => ({ width: "single", scale: 4 }));

interface ChoiceProps {
  title: string;
  options: [value: string, label: string][];
  value: string;
  onChange(value: string): void;
}

function Choice({ title, options, value, onChange }: ChoiceProps) {
  const select = (keys: Selection) => onChange(String([...keys][0]));
  return (
    <MenuSection
      selectionMode="single"
      disallowEmptySelection
      selectedKeys={[value]}
      onSelectionChange={select}
      shouldCloseOnSelect={false}
    >
      <Header>{title}</Header>
      {options.map(([id, label]) => (
        <MenuItem key={id} id={id} textValue={label}>
          {label} {id === value && <Check size={14} />}
        </MenuItem>
      ))}
    </MenuSection>
  );
}

interface Props {
  disabled: boolean;
  /** Of a figure cell, which has a size of its own. */
  formats?: Format[];
  onExport(format: Format, options: ExportOptions): void;
  onEdit?(): void;
}

export const ExportMenu = memo(function ExportMenu({ disabled, formats, onExport, onEdit }: Props) {
  const options = useExportOptions();
  return (
    <MenuTrigger>
      <Button className="icon-button" aria-label="Export" isDisabled={disabled}>
        <Download size={16} />
      </Button>
      <Popover className="popover" placement="bottom end">
        <Menu className="menu">
          <MenuSection>
            <Header>Save as</Header>
            {(formats ?? (Object.keys(FORMATS) as Format[])).map((format) => (
              <MenuItem key={format} id={format} onAction={() => onExport(format, options)}>
                {format}
              </MenuItem>
            ))}
          </MenuSection>
          {onEdit && (
            <MenuSection aria-label="Size, labels and panels">
              <MenuItem onAction={onEdit}>Edit for print…</MenuItem>
            </MenuSection>
          )}
          {!formats && (
            <Choice
              title="Width"
              options={Object.entries(PAGE_WIDTHS).map(([key, { label }]) => [key, label])}
              value={options.width}
              onChange={(width) => useExportOptions.setState({ width: width as ExportOptions["width"] })}
            />
          )}
          <Choice
            title="Bitmap resolution"
            options={BITMAP_SCALES.map((scale) => [String(scale), `${scale}×, ${96 * scale} dpi`])}
            value={String(options.scale)}
            onChange={(scale) => useExportOptions.setState({ scale: Number(scale) })}
          />
        </Menu>
      </Popover>
    </MenuTrigger>
  );
});
